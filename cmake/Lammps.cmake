# Finds the LAMMPS that will load the plugin, and defines the target lammps_headers, which compiles
# code as that LAMMPS was compiled. Neither LAMMPS nor MPI is linked: the host supplies both.
# Sets lammps_program and, beside an MPI build, lammps_mpiexec.

include(LammpsProbe)

# Sets lammps_root to the wheel's package folder, and lammps_prefix to the environment around it.
macro(use_lammps_wheel)
  if(NOT SKBUILD)
    install_wheels(lammps scipy-openblas32 numpy matplotlib)
  endif()
  find_wheel_python()
  locate_package(lammps_root lammps)
  if(NOT lammps_root)
    wheel_requirement(requirement lammps)
    message(FATAL_ERROR "${WHEEL_PYTHON} has no LAMMPS. Run:\n  pip install '${requirement}'")
  endif()
  get_filename_component(lammps_prefix ${lammps_root}/../../../.. ABSOLUTE)
endmacro()

# The same, from LAMMPS_ROOT, which may also be a Python environment that holds a wheel.
macro(use_own_lammps)
  if(LAMMPS_ROOT)
    set(lammps_prefix ${LAMMPS_ROOT})
  elseif(LAMMPS_EXECUTABLE)
    get_filename_component(lammps_prefix ${LAMMPS_EXECUTABLE}/../.. ABSOLUTE)
  else()
    get_filename_component(lammps_prefix ${LAMMPS_INCLUDE_DIR}/../.. ABSOLUTE)
  endif()
  set(lammps_root ${lammps_prefix})
  file(GLOB wheel ${lammps_prefix}/lib/python*/site-packages/lammps/liblammps.so)
  if(wheel)
    list(GET wheel 0 wheel)
    get_filename_component(lammps_root ${wheel} DIRECTORY)
  elseif(lammps_root MATCHES "/site-packages/lammps/?$")
    get_filename_component(lammps_prefix ${lammps_root}/../../../.. ABSOLUTE)
  endif()
endmacro()

# Sets `result` to the first of the other arguments that is a file, or to nothing. Unlike
# find_file it caches nothing, so a change of LAMMPS_ROOT takes effect.
function(first_file result)
  set(${result} "" PARENT_SCOPE)
  foreach(path IN LISTS ARGN)
    if(EXISTS ${path} AND NOT IS_DIRECTORY ${path})
      set(${result} ${path} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

function(find_lammps_headers result)
  set(folders ${lammps_root}/include/lammps ${lammps_root}/src ${lammps_root})
  if(LAMMPS_INCLUDE_DIR)
    set(folders ${LAMMPS_INCLUDE_DIR})
  endif()
  list(TRANSFORM folders APPEND /pair.h OUTPUT_VARIABLE candidates)
  first_file(header ${candidates})
  if(NOT header)
    list(JOIN folders "\n  " tried)
    message(FATAL_ERROR "LAMMPS's headers are missing: there is no pair.h in\n  ${tried}\n"
      "LAMMPS installs them only when built with -DBUILD_SHARED_LIBS=ON. Otherwise give its "
      "source tree as -DLAMMPS_ROOT=<tree>, with -DLAMMPS_EXECUTABLE=<lmp>. For conda-forge's "
      "LAMMPS, see docs/install.md.")
  endif()
  get_filename_component(folder ${header} DIRECTORY)
  set(${result} ${folder} PARENT_SCOPE)
endfunction()

function(find_lammps_program result)
  if(LAMMPS_EXECUTABLE)
    if(NOT EXISTS ${LAMMPS_EXECUTABLE})
      message(FATAL_ERROR "LAMMPS_EXECUTABLE=${LAMMPS_EXECUTABLE} does not exist. Give the full "
        "path of lmp.")
    endif()
    set(${result} ${LAMMPS_EXECUTABLE} PARENT_SCOPE)
    return()
  endif()
  foreach(folder ${lammps_prefix}/bin ${lammps_root} ${lammps_root}/build ${lammps_root}/src
                 ${lammps_headers}/../build)
    list(APPEND candidates ${folder}/lmp ${folder}/lmp_mpi ${folder}/lmp_serial)
  endforeach()
  first_file(program ${candidates})
  set(${result} "${program}" PARENT_SCOPE)
endfunction()

# Sets `result` to the folder of the mpi.h that LAMMPS was compiled with.
function(find_mpi_header result)
  if(lammps_mpi STREQUAL "stubs")
    first_file(header ${lammps_headers}/STUBS/mpi.h ${PROJECT_SOURCE_DIR}/cmake/serial/mpi.h)
  elseif(MPI_C_HEADER_DIR)
    first_file(header ${MPI_C_HEADER_DIR}/mpi.h)
  else()
    first_file(header ${lammps_prefix}/include/mpi.h)
    if(NOT header)
      find_package(MPI QUIET COMPONENTS C)
      list(TRANSFORM MPI_C_INCLUDE_DIRS APPEND /mpi.h OUTPUT_VARIABLE candidates)
      first_file(header ${candidates})
      if(NOT header AND MPI_C_FOUND)
        set(${result} "" PARENT_SCOPE) # the compiler is an MPI wrapper, and knows the way
        return()
      endif()
    endif()
  endif()
  string(CONCAT cure "Load the module of that MPI, or give -DMPI_C_HEADER_DIR=<folder of its "
    "mpi.h>, in a new build folder.")
  if(NOT header)
    message(FATAL_ERROR "This LAMMPS uses MPI (${lammps_mpi}), but no mpi.h was found. ${cure}")
  endif()
  mpi_family_of_header(family ${header})
  if(family AND lammps_mpi MATCHES "^(mpich|openmpi)$" AND NOT family STREQUAL lammps_mpi)
    message(FATAL_ERROR "This LAMMPS uses ${lammps_mpi}, but ${header} belongs to ${family}. "
      "${cure}")
  endif()
  get_filename_component(folder ${header} DIRECTORY)
  set(${result} ${folder} PARENT_SCOPE)
endfunction()

if(own_lammps)
  use_own_lammps()
else()
  use_lammps_wheel()
endif()
find_lammps_headers(lammps_headers)
find_lammps_program(lammps_program)
probe_lammps("${lammps_program}" ${lammps_root} ${lammps_headers})
find_mpi_header(mpi_headers)
find_program(MPIEXEC_EXECUTABLE mpiexec HINTS ${lammps_prefix}/bin)
message(STATUS "LAMMPS: ${lammps_version}, ${lammps_sizes}, MPI ${lammps_mpi}, "
  "C++11 ABI ${lammps_cxx11_abi}, headers in ${lammps_headers}")

string(TOUPPER "LAMMPS_${lammps_sizes}" sizes_macro)
add_library(lammps_headers INTERFACE IMPORTED)
target_include_directories(lammps_headers INTERFACE ${lammps_headers} ${mpi_headers})
target_compile_definitions(lammps_headers INTERFACE
  ${sizes_macro}
  _GLIBCXX_USE_CXX11_ABI=${lammps_cxx11_abi}
  MPICH_SKIP_MPICXX OMPI_SKIP_MPICXX
  POLSPHERE_LAMMPS_VERSION=${lammps_version})
if(DEFINED lammps_update)
  target_compile_definitions(lammps_headers INTERFACE "POLSPHERE_LAMMPS_UPDATE=\"${lammps_update}\"")
endif()
