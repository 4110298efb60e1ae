include(FetchGoogleTest)
include(GoogleTest)

set(timeout 600)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  set(timeout 12000) # it runs some twenty times slower
endif()

# Makes the program test_<suite> from the sources in the folder of that name.
function(add_suite suite)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  add_executable(test_${suite} ${sources})
  set_target_properties(test_${suite} PROPERTIES UNITY_BUILD "${POLSPHERE_UNITY}")
  target_include_directories(test_${suite} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(test_${suite} PRIVATE GTest::gmock_main)
  target_compile_definitions(test_${suite} PRIVATE
    POLSPHERE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" POLSPHERE_BINARY_DIR="${PROJECT_BINARY_DIR}")
  gtest_discover_tests(test_${suite} TEST_PREFIX ${suite}. DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES PROPERTIES LABELS ${suite} TIMEOUT ${timeout}
    ENVIRONMENT OPENBLAS_NUM_THREADS=1)
endfunction()

foreach(suite library io)
  add_suite(${suite})
  target_include_directories(test_${suite} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(test_${suite} PRIVATE polsphere_core blas_for_library)
endforeach()

# For stopping_test.cpp.
target_link_options(test_library PRIVATE LINKER:--wrap=ps_solve_linear,--wrap=timespec_get)

# Optimising tests takes longer than it saves, except for the plain reference solver.
target_compile_options(test_io PRIVATE -O0)
target_compile_options(test_library PRIVATE $<$<CONFIG:Release,RelWithDebInfo>:-O1>)

# Its positional initialisers leave out the members of later releases, on purpose.
add_executable(release_1 install/release_1.c)
target_link_libraries(release_1 PRIVATE polsphere::polsphere m)
target_compile_options(release_1 PRIVATE -Wno-missing-field-initializers)
add_test(NAME library.AProgramForRelease1StillWorks COMMAND release_1)
set_tests_properties(library.AProgramForRelease1StillWorks PROPERTIES LABELS library)

if(NOT POLSPHERE_PLUGIN)
  return()
endif()

# The examples plot, so they need the build folder's Python even beside the user's own LAMMPS.
install_wheels(numpy matplotlib pytest ase gsd)
install_wheel_if_any(openmm)

file(GLOB runner_sources CONFIGURE_DEPENDS plugin/support/*.cpp)
foreach(suite plugin examples)
  add_suite(${suite})
  target_include_directories(test_${suite} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_compile_options(test_${suite} PRIVATE -O0)
  target_compile_definitions(test_${suite} PRIVATE
    POLSPHERE_PLUGIN="$<TARGET_FILE:polsphereplugin>"
    POLSPHERE_LMP="${lammps_program}"
    POLSPHERE_MPIEXEC="${MPIEXEC_EXECUTABLE}"
    POLSPHERE_PYTHON="${PROJECT_BINARY_DIR}/venv/bin/python")
  add_dependencies(test_${suite} polsphereplugin)
endforeach()
set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_SOURCE_DIR}/cores.cmake)
target_sources(test_examples PRIVATE ${runner_sources})
add_dependencies(test_examples c_examples)

add_test(NAME python.pytest WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMAND ${PROJECT_BINARY_DIR}/venv/bin/python -m pytest --quiet tests/python)
set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python OPENBLAS_NUM_THREADS=1
  POLSPHERE_LMP=${lammps_program} CC=${CMAKE_C_COMPILER})
# The longest test starts first, or the other cores would wait for it.
set_tests_properties(python.pytest PROPERTIES LABELS python TIMEOUT 600 COST 100
  ENVIRONMENT "${environment}")
