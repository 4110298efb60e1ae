# Provides GTest::gmock_main: the system's, or else Debian's packages unpacked in the build folder.

set(unpacked ${PROJECT_BINARY_DIR}/googletest)
find_package(GTest CONFIG QUIET HINTS ${unpacked}/usr)
find_program(APT_GET apt-get)
if(NOT TARGET GTest::gmock_main AND APT_GET)
  message(STATUS "Unpacking GoogleTest in ${unpacked}")
  # Package lists of our own need no root, and exist even where the system's were never fetched.
  file(MAKE_DIRECTORY ${unpacked}/lists/partial)
  set(apt_get ${APT_GET} -qq -o Dir::State::Lists=${unpacked}/lists -o Dir::Cache=${unpacked}/cache)
  execute_process(COMMAND ${apt_get} update ERROR_QUIET)
  execute_process(COMMAND ${apt_get} download libgtest-dev libgmock-dev
    WORKING_DIRECTORY ${unpacked} ERROR_QUIET)
  file(GLOB packages ${unpacked}/*.deb)
  foreach(package IN LISTS packages)
    execute_process(COMMAND dpkg -x ${package} ${unpacked})
  endforeach()
  file(REMOVE_RECURSE ${unpacked}/lists ${unpacked}/cache)
  unset(GTest_DIR CACHE)
  find_package(GTest CONFIG QUIET PATHS ${unpacked}/usr NO_DEFAULT_PATH)
endif()
if(NOT TARGET GTest::gmock_main)
  message(FATAL_ERROR "The tests need GoogleTest; -DBUILD_TESTING=OFF leaves them out. On Debian:\n"
    "  sudo apt-get install libgtest-dev libgmock-dev")
endif()
