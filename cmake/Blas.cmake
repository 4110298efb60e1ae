# Finds LAPACKE. Defines the targets blas_for_library and blas_for_plugin, and, if the wheel
# supplies it, WHEEL_OPENBLAS: the library file that an install must take along.

include(CheckCSourceCompiles)

add_library(blas_for_library INTERFACE IMPORTED)
add_library(blas_for_plugin INTERFACE IMPORTED)

# Sets `result` to whether these libraries hold LAPACKE and all that it calls.
function(lapacke_links result)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_INCLUDES ${LAPACKE_INCLUDE_DIR})
  set(CMAKE_REQUIRED_LIBRARIES ${ARGN})
  string(MD5 key "${LAPACKE_INCLUDE_DIR};${ARGN}")
  check_c_source_compiles("
    #include <lapacke.h>
    int main(void) {
      return LAPACKE_dposv_work(0, 'U', 0, 0, 0, 0, 0, 0) +
             LAPACKE_dgesv_work(0, 0, 0, 0, 0, 0, 0, 0);
    }" LAPACKE_LINKS_${key})
  set(${result} ${LAPACKE_LINKS_${key}} PARENT_SCOPE)
endfunction()

# A BLAS with 64-bit integers links just as well, and then misreads every size. Here it would take
# the -1 beside each size for a part of it.
function(require_32_bit_integers)
  if(CMAKE_CROSSCOMPILING)
    return()
  endif()
  file(WRITE ${PROJECT_BINARY_DIR}/CMakeFiles/blas_integers.c "
    #include <lapacke.h>
    #include <stdio.h>
    void dgemm_(const char *, const char *, const int *, const int *, const int *, const double *,
                const double *, const int *, const double *, const int *, const double *, double *,
                const int *, size_t, size_t);
    int main(void) {
      const int n[2] = {1, -1};
      const double two = 2, zero = 0;
      double product = 0;
      puts(\"started\");
      fflush(stdout);
      dgemm_(\"N\", \"N\", n, n, n, &two, &two, n, &two, n, &zero, &product, n, 1, 1);
      if (product == 8 && sizeof(lapack_int) == sizeof(int)) puts(\"fits\");
    }")
  try_run(status compiled ${PROJECT_BINARY_DIR} ${PROJECT_BINARY_DIR}/CMakeFiles/blas_integers.c
    CMAKE_FLAGS -DINCLUDE_DIRECTORIES=${LAPACKE_INCLUDE_DIR} LINK_LIBRARIES ${ARGN}
    RUN_OUTPUT_VARIABLE output)
  if(output MATCHES started AND NOT output MATCHES fits)
    message(FATAL_ERROR "The BLAS in ${ARGN}, or its lapacke.h, has 64-bit integers (ILP64), and "
      "polsphere needs 32-bit ones. Give the LP64 build as LAPACKE_LIBRARIES and "
      "LAPACKE_INCLUDE_DIR, or configure with -DPOLSPHERE_BLAS=wheel.")
  endif()
endfunction()

# Sets `result` to the system's libraries whose files end in `suffix`, or to nothing.
function(find_system_lapacke result suffix)
  foreach(name lapacke openblas lapack blas)
    find_library(LIBRARY_${name}${suffix} lib${name}${suffix})
    mark_as_advanced(LIBRARY_${name}${suffix})
    set(${name} ${LIBRARY_${name}${suffix}})
  endforeach()
  if(openblas)
    set(libraries ${lapacke} ${openblas})
  else()
    set(libraries ${lapacke} ${lapack} ${blas})
  endif()
  list(FILTER libraries EXCLUDE REGEX "-NOTFOUND$")
  foreach(runtime "m;pthread" "m;pthread;gfortran" "m;pthread;gfortran;gomp")
    lapacke_links(works ${libraries} ${runtime})
    if(works)
      set(${result} ${libraries} ${runtime} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# Sets `found`.
function(use_system_blas found)
  find_path(LAPACKE_INCLUDE_DIR lapacke.h PATH_SUFFIXES openblas lapacke)
  if(NOT LAPACKE_INCLUDE_DIR)
    return()
  endif()
  if(LAPACKE_LIBRARIES)
    lapacke_links(works ${LAPACKE_LIBRARIES})
    if(NOT works)
      message(FATAL_ERROR "LAPACKE_LIBRARIES=${LAPACKE_LIBRARIES} does not link a call of "
        "LAPACKE_dgesv_work. List LAPACKE and everything that it needs, joined by ';'.")
    endif()
    set(shared ${LAPACKE_LIBRARIES})
  else()
    find_system_lapacke(shared ${CMAKE_SHARED_LIBRARY_SUFFIX})
    find_system_lapacke(static ${CMAKE_STATIC_LIBRARY_SUFFIX})
  endif()
  if(NOT shared AND NOT static)
    return()
  endif()

  # LAMMPS exports slow copies of dgemm_ and its kin, which would win over a shared BLAS. So the
  # plugin takes a static one where it can, and its version script keeps that to itself.
  if(NOT static)
    set(static ${shared})
  elseif(NOT shared)
    set(shared ${static})
  endif()
  require_32_bit_integers(${shared})
  require_32_bit_integers(${static})
  target_link_libraries(blas_for_library INTERFACE ${shared})
  target_link_libraries(blas_for_plugin INTERFACE ${static})
  target_include_directories(blas_for_library INTERFACE ${LAPACKE_INCLUDE_DIR})
  message(STATUS "LAPACKE: ${shared}")
  set(${found} TRUE PARENT_SCOPE)
endfunction()

function(use_wheel_blas)
  find_wheel_python()
  if(CMAKE_CROSSCOMPILING)
    unpack_foreign_wheel(folder scipy-openblas32)
  else()
    locate_package(folder scipy_openblas32)
  endif()
  if(NOT folder)
    install_wheels(scipy-openblas32)
    find_wheel_python()
    locate_package(folder scipy_openblas32)
  endif()
  set(library ${folder}/lib/libscipy_openblas${CMAKE_SHARED_LIBRARY_SUFFIX})
  target_link_libraries(blas_for_library INTERFACE ${library})
  # Linked, it would share the plugin's global scope, and SciPy would take it for its own copy.
  target_compile_definitions(blas_for_plugin INTERFACE POLSPHERE_OPENS_BLAS)
  target_include_directories(blas_for_library INTERFACE ${folder}/include)
  target_compile_definitions(blas_for_library INTERFACE PS_BLAS_PREFIX=scipy_)
  message(STATUS "LAPACKE: ${library}")
  set(WHEEL_OPENBLAS ${library} PARENT_SCOPE)
endfunction()

if(NOT POLSPHERE_BLAS MATCHES "^(auto|system|wheel)$")
  message(FATAL_ERROR "POLSPHERE_BLAS is '${POLSPHERE_BLAS}'; it must be auto, system or wheel.")
endif()
if(NOT POLSPHERE_BLAS STREQUAL "wheel")
  use_system_blas(have_system_blas)
endif()
if(NOT have_system_blas)
  if(POLSPHERE_BLAS STREQUAL "system")
    message(FATAL_ERROR "No LAPACKE was found on this system. Add its prefix to "
      "CMAKE_PREFIX_PATH, or set LAPACKE_INCLUDE_DIR and LAPACKE_LIBRARIES, or configure with "
      "-DPOLSPHERE_BLAS=wheel. On Debian:\n  sudo apt-get install liblapacke-dev libopenblas-dev")
  endif()
  use_wheel_blas()
endif()
