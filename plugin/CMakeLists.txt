file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(polsphereplugin MODULE ${sources})
target_include_directories(polsphereplugin PRIVATE .)
target_link_libraries(polsphereplugin PRIVATE polsphere_core blas_for_plugin lammps_headers
  ${CMAKE_DL_LIBS})

if(WHEEL_OPENBLAS)
  get_filename_component(folder ${WHEEL_OPENBLAS} DIRECTORY)
  set_target_properties(polsphereplugin PROPERTIES BUILD_RPATH ${folder})
endif()

# Error messages end in the file that raised them.
target_compile_options(polsphereplugin PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)

# nodelete: `plugin unload` and `clear` must not unmap code that idle threads still sit in.
# initfirst: the plugin's constructors run before OpenBLAS's, in time to stop its pool of threads.
set(exports ${PROJECT_SOURCE_DIR}/cmake/plugin-exports.map)
target_link_options(polsphereplugin PRIVATE
  LINKER:--version-script=${exports},-z,nodelete,-z,initfirst)
set_target_properties(polsphereplugin PROPERTIES
  PREFIX "" LINK_DEPENDS ${exports} UNITY_BUILD "${POLSPHERE_UNITY}")

# The plugin finds the shipped materials beside itself.
if(NOT PROJECT_BINARY_DIR STREQUAL PROJECT_SOURCE_DIR)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/potentials ${PROJECT_BINARY_DIR}/potentials SYMBOLIC)
endif()
