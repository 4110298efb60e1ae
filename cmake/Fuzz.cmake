# One libFuzzer program for each source in tests/fuzz. Without POLSPHERE_FUZZ they are only
# compiled, which keeps them from rotting and shows them to the linter.

file(GLOB fuzz_sources CONFIGURE_DEPENDS tests/fuzz/*.c)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name ${source} NAME_WE)
  if(POLSPHERE_FUZZ)
    add_executable(fuzz_${name} ${source})
    target_link_libraries(fuzz_${name} PRIVATE polsphere_core blas_for_library)
    target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT ${source})
  endif()
  target_include_directories(fuzz_${name} PRIVATE include src tests)
endforeach()

# Only the readers guide the fuzzer: counters in the kernels would just slow the other tests.
if(POLSPHERE_FUZZ)
  file(GLOB readers src/io/*.c src/model/*.c)
  set_source_files_properties(${readers} TARGET_DIRECTORY polsphere_objects
    PROPERTIES COMPILE_OPTIONS -fsanitize=fuzzer-no-link)
endif()
