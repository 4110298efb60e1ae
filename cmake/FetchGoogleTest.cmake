# Provides GTest::gmock_main: the system's, or else Debian's packages unpacked in the build folder.

set(unpacked ${PROJECT_BINARY_DIR}/googletest)
find_package(GTest CONFIG QUIET HINTS ${unpacked}/usr)
if(NOT GTest_FOUND)
  message(STATUS "Unpacking GoogleTest in ${unpacked}")
  execute_process(COMMAND sh ${CMAKE_CURRENT_LIST_DIR}/unpack-debian ${unpacked}
    libgtest-dev libgmock-dev ERROR_QUIET)
  find_package(GTest CONFIG QUIET HINTS ${unpacked}/usr)
endif()
if(NOT TARGET GTest::gmock_main)
  message(FATAL_ERROR "The tests need GoogleTest; -DBUILD_TESTING=OFF leaves them out. On Debian:\n"
    "  sudo apt-get install libgtest-dev libgmock-dev")
endif()
