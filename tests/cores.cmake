# Read by CTest once the tests are known. MPI ranks that share a core are slow, so the tests that
# mostly run on two get two.
foreach(test IN LISTS test_plugin_TESTS)
  if(test MATCHES "/2$|Parallel|Ranks[^/]")
    set_tests_properties("${test}" PROPERTIES PROCESSORS 2)
  endif()
endforeach()
