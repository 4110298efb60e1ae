# What `cmake --install` lays down. Every path in it is relative, so an install can be moved.

function(install_data destination)
  install(DIRECTORY potentials examples DESTINATION ${destination}
    PATTERN CMakeLists.txt EXCLUDE PATTERN __pycache__ EXCLUDE PATTERN output EXCLUDE)
endfunction()

# KISS FFT is built in. Its notice of copyright and its terms are separate files.
function(install_fft_licence destination)
  if(POLSPHERE_HAVE_FFT)
    install(FILES ${kissfft_source}/COPYING DESTINATION ${destination} RENAME COPYING.KISSFFT)
    install(FILES ${kissfft_source}/LICENSES/BSD-3-Clause DESTINATION ${destination}
      RENAME LICENSE.KISSFFT)
  endif()
endfunction()

# The Python package: pip installs OpenBLAS as its neighbour.
if(SKBUILD)
  set(openblas_path $ORIGIN/../scipy_openblas32/lib)
  set_target_properties(polsphere PROPERTIES INSTALL_RPATH ${openblas_path}
    VERSION ${abi_version}) # a wheel holds no links
  install(TARGETS polsphere LIBRARY DESTINATION . NAMELINK_SKIP)
  if(POLSPHERE_PLUGIN)
    set_target_properties(polsphereplugin PROPERTIES INSTALL_RPATH ${openblas_path})
    install(TARGETS polsphereplugin DESTINATION .)
  endif()
  install(FILES LICENSE DESTINATION .)
  install_fft_licence(.)
  install_data(.)
  return()
endif()

include(CMakePackageConfigHelpers)

set(libraries ${CMAKE_INSTALL_FULL_LIBDIR})
set(installed polsphere)
install(TARGETS polsphere EXPORT polsphere DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES include/polsphere.h TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install_fft_licence(${CMAKE_INSTALL_DOCDIR})
install_data(share/polsphere)

# The plugin goes in lib even where libraries do not, as it looks for ../share/polsphere.
if(POLSPHERE_PLUGIN)
  install(TARGETS polsphereplugin DESTINATION lib)
  list(APPEND installed polsphereplugin)
endif()

if(WHEEL_OPENBLAS)
  get_filename_component(folder ${WHEEL_OPENBLAS} DIRECTORY)
  file(GLOB openblas ${folder}/*.so*)
  file(GLOB licence ${folder}/../../scipy_openblas32-*/licenses/LICENSE.txt)
  install(PROGRAMS ${openblas} TYPE LIB)
  install(FILES ${licence} TYPE DOC RENAME LICENSE.OpenBLAS)
  file(RELATIVE_PATH from_plugin ${CMAKE_INSTALL_PREFIX}/lib ${libraries})
  set_property(TARGET ${installed} APPEND PROPERTY INSTALL_RPATH $ORIGIN $ORIGIN/${from_plugin})
else()
  # A BLAS from an environment module stays reachable after the module is unloaded.
  set_property(TARGET ${installed} PROPERTY INSTALL_RPATH_USE_LINK_PATH ON)
endif()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/polsphere)
install(EXPORT polsphere NAMESPACE polsphere:: FILE polsphereConfig.cmake DESTINATION ${package})
write_basic_package_version_file(polsphereConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/polsphereConfigVersion.cmake DESTINATION ${package})

file(RELATIVE_PATH headers_from_pc ${libraries}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/polsphere.pc.in polsphere.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/polsphere.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
