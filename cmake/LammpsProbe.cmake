# Learns how a LAMMPS was built, from `lmp -h` and its symbols. LAMMPS itself checks none of this
# when it loads a plugin, and a wrong guess would crash, so nothing is guessed.

set(OLDEST_LAMMPS 20240829)

# "22 Jul 2025" anywhere in the text becomes 20250722.
function(lammps_release_number result text)
  set(months Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec)
  list(JOIN months "|" any_month)
  if(text MATCHES "([0-9]+) (${any_month})[a-z]* (20[0-9][0-9])")
    list(FIND months ${CMAKE_MATCH_2} month)
    math(EXPR number "${CMAKE_MATCH_3} * 10000 + (${month} + 1) * 100 + ${CMAKE_MATCH_1}")
    set(${result} ${number} PARENT_SCOPE)
  endif()
endfunction()

function(mpi_family_of_header result header)
  file(STRINGS ${header} defined REGEX "^#define (OPEN_MPI|MPICH_VERSION|MPICH_NAME)")
  if(defined MATCHES "OPEN_MPI")
    set(${result} openmpi PARENT_SCOPE)
  elseif(defined)
    set(${result} mpich PARENT_SCOPE)
  endif()
endfunction()

# Sets lammps_version, lammps_update, lammps_sizes and lammps_mpi, if the program runs.
macro(read_lammps_help program)
  # An installed lmp has no path of its own to liblammps.
  get_filename_component(prefix ${program}/../.. ABSOLUTE)
  string(JOIN : libraries $ENV{LD_LIBRARY_PATH} ${prefix}/lib ${prefix}/lib64)
  execute_process(COMMAND ${CMAKE_COMMAND} -E env LD_LIBRARY_PATH=${libraries} ${program} -h
    OUTPUT_VARIABLE help ERROR_VARIABLE complaint TIMEOUT 120
    WORKING_DIRECTORY ${PROJECT_BINARY_DIR})
  if(help MATCHES "Massively Parallel Simulator - ([^\n]+)")
    set(release "${CMAKE_MATCH_1}")
    lammps_release_number(lammps_version "${release}")
    string(REGEX REPLACE "^[0-9]+ [A-Za-z]+ [0-9]+[ -]*" "" lammps_update "${release}")
    string(REGEX MATCH "Installed packages:.*List of individual" packages "${help}")
    if(NOT packages MATCHES "[ \n]PLUGIN[ \n]")
      message(FATAL_ERROR "${program} cannot load plugins: it was built without the PLUGIN "
        "package. Rebuild LAMMPS with -DPKG_PLUGIN=ON -DBUILD_SHARED_LIBS=ON, or leave "
        "LAMMPS_ROOT out to use the LAMMPS wheel.")
    endif()
    if(help MATCHES "-DLAMMPS_(SMALLBIG|BIGBIG|SMALLSMALL)")
      string(TOLOWER ${CMAKE_MATCH_1} lammps_sizes)
    endif()
    if(help MATCHES "\nMPI v[^\n]*STUBS")
      set(lammps_mpi stubs)
    elseif(help MATCHES "\nMPI v[^\n]*Open MPI")
      set(lammps_mpi openmpi)
    elseif(help MATCHES "\nMPI v[^\n]*(MPICH|MVAPICH|Intel)")
      set(lammps_mpi mpich)
    else()
      set(lammps_mpi other)
    endif()
  endif()
endmacro()

# Sets lammps_cxx11_abi from the way that a method taking a std::string is mangled.
macro(read_lammps_symbols program root)
  get_filename_component(folder "${program}" DIRECTORY)
  file(GLOB libraries ${folder}/liblammps*.so ${folder}/../lib*/liblammps*.so
    ${folder}/../lib/*/liblammps*.so ${root}/liblammps*.so ${root}/lib*/liblammps*.so)
  foreach(binary ${program} ${libraries})
    execute_process(COMMAND ${CMAKE_NM} -D ${binary} OUTPUT_VARIABLE symbols ERROR_QUIET)
    if(symbols MATCHES " T _ZN9LAMMPS_NS5Error3allERK(Ss|NSt7__cxx11|NSt3__1)")
      string(COMPARE NOTEQUAL ${CMAKE_MATCH_1} Ss lammps_cxx11_abi)
      break()
    endif()
  endforeach()
endmacro()

# Sets lammps_update from a source tree's version.h, which must agree with the program.
macro(read_lammps_update program headers)
  file(STRINGS ${headers}/version.h line REGEX "^#define LAMMPS_UPDATE")
  string(REGEX REPLACE "^[^\"]*\"([^\"]*)\".*" "\\1" header_update "${line}")
  if(DEFINED lammps_update AND NOT lammps_update STREQUAL header_update)
    message(FATAL_ERROR "The headers in ${headers} are of the update '${header_update}', but "
      "${program} is '${lammps_update}'. Give the tree that this program was built from.")
  endif()
  set(lammps_update "${header_update}")
endmacro()

# Installed headers have no version.h. Those of the program's own prefix are its own, and a wheel's
# have the release in its name; of any others nothing is known. A wheel may lag behind by an update.
function(check_installed_headers program root headers)
  get_filename_component(headers ${headers} REALPATH)
  get_filename_component(root ${root} REALPATH)
  get_filename_component(prefix "${program}/../.." REALPATH)
  foreach(home ${root} ${prefix})
    if(program AND headers STREQUAL ${home}/include/lammps)
      return()
    endif()
  endforeach()
  set(risk "Other headers than the program's own can make the plugin crash or give wrong numbers.")
  file(GLOB wheel ${headers}/../../../lammps-*.dist-info)
  if(NOT lammps_version OR NOT wheel MATCHES "lammps-([0-9]+)\\.([0-9]+)\\.([0-9]+)\\.([0-9]+)")
    message(WARNING "The headers in ${headers} cannot be checked against '${program}', since they "
      "do not name their release. ${risk} To be sure, give LAMMPS's source tree.")
    return()
  endif()
  math(EXPR header_version "${CMAKE_MATCH_1} * 10000 + ${CMAKE_MATCH_2} * 100 + ${CMAKE_MATCH_3}")
  set(header_update ${CMAKE_MATCH_4})
  if(NOT header_version EQUAL lammps_version)
    message(FATAL_ERROR "The headers in ${headers} are of LAMMPS ${header_version}, but "
      "${program} is LAMMPS ${lammps_version}. Give those of its own release.")
  endif()
  string(REGEX MATCH "[0-9]+$" update "${lammps_update}")
  if(NOT header_update EQUAL "0${update}")
    message(WARNING "The headers in ${headers} are of update ${header_update}, but ${program} is "
      "'${lammps_update}', and their classes cannot be checked. ${risk}")
  endif()
endfunction()

# Sets lammps_version, lammps_sizes, lammps_mpi and lammps_cxx11_abi. The cache variable of the
# same name in capitals overrides each, for a machine on which lmp cannot be started. Also sets
# lammps_update, such as "Update 4" or nothing, but leaves it undefined if it is unknown.
function(probe_lammps program root headers)
  if(program)
    read_lammps_help(${program})
  endif()
  read_lammps_symbols("${program}" ${root})

  if(EXISTS ${headers}/version.h)
    file(STRINGS ${headers}/version.h line REGEX "define LAMMPS_VERSION")
    lammps_release_number(header_version "${line}")
    if(lammps_version AND NOT lammps_version EQUAL header_version)
      message(FATAL_ERROR "The headers in ${headers} are of LAMMPS ${header_version}, but "
        "${program} is LAMMPS ${lammps_version}. Give the tree that this program was built from.")
    endif()
    set(lammps_version ${header_version})
    read_lammps_update("${program}" ${headers})
  else()
    check_installed_headers("${program}" ${root} ${headers})
  endif()
  if(DEFINED lammps_update)
    set(lammps_update "${lammps_update}" PARENT_SCOPE)
  endif()

  set(facts version sizes mpi cxx11_abi)
  set(forms yyyymmdd "smallbig|bigbig|smallsmall" "stubs|mpich|openmpi|other" "0|1")
  foreach(fact form IN ZIP_LISTS facts forms)
    string(TOUPPER LAMMPS_${fact} option)
    string(REPLACE yyyymmdd "20[0-9][0-9][01][0-9][0-3][0-9]" pattern "${form}")
    if(DEFINED CACHE{${option}})
      string(TOLOWER "${${option}}" lammps_${fact})
    endif()
    if(NOT "${lammps_${fact}}" MATCHES "^(${pattern})$")
      string(APPEND unknown "\n  -D${option}=<${form}>")
    endif()
    set(lammps_${fact} ${lammps_${fact}} PARENT_SCOPE)
  endforeach()
  if(unknown)
    message(FATAL_ERROR "Could not learn how the LAMMPS in ${root} was built. ${complaint}"
      "Give -DLAMMPS_EXECUTABLE=<an lmp that runs here>, or state what is missing:${unknown}")
  endif()
  if(lammps_version LESS OLDEST_LAMMPS)
    message(FATAL_ERROR "LAMMPS ${lammps_version} is too old: polsphere needs ${OLDEST_LAMMPS} or "
      "later. Update it, or leave LAMMPS_ROOT out to use the LAMMPS wheel.")
  endif()
endfunction()
