# Each instruction set has a header in kernels/simd and its compiler flags here.
set(instruction_sets portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  list(APPEND instruction_sets avx2 avx512)
  add_compile_definitions(PS_HAVE_X86_KERNELS)
endif()
set(flags_avx2 -mavx2 -mfma)
set(flags_avx512 -mavx512f -mavx512dq -mavx512vl -mfma)

if(POLSPHERE_EMULATE_AVX512)
  find_path(SIMDE_INCLUDE_DIR simde/x86/avx512.h)
  if(NOT SIMDE_INCLUDE_DIR)
    message(FATAL_ERROR "Emulating AVX-512 needs SIMDe's headers. Set SIMDE_INCLUDE_DIR to the "
      "folder above simde/, or on Debian:\n  sudo apt-get install libsimde-dev")
  endif()
  include_directories(SYSTEM ${SIMDE_INCLUDE_DIR})
  add_compile_definitions(PS_EMULATE_AVX512)
  list(APPEND instruction_sets avx512)
  list(REMOVE_DUPLICATES instruction_sets)
  set(flags_avx512 -Wno-psabi)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS kernels/*.c)
file(GLOB variant_sources CONFIGURE_DEPENDS kernels/variant/*.c)
list(REMOVE_ITEM sources ${variant_sources})
set_source_files_properties(${kernels} terms/mesh/mesh.c terms/mesh/multipoles.c terms/mesh/pass.c
  terms/mesh/slab/columns.c terms/wall/contact_term.c
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release,RelWithDebInfo>:-O3>)
# GCC 12 for aarch64 crashes when it vectorises this file's loop of fmin() over floats.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$" AND CMAKE_C_COMPILER_ID STREQUAL GNU)
  set_property(SOURCE kernels/variant/pass.c APPEND PROPERTY COMPILE_OPTIONS -fno-tree-loop-vectorize)
endif()

include_directories(${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
add_compile_options(-ffp-contract=fast -fno-math-errno)
if(NOT POLSPHERE_UNROLL)
  add_compile_definitions(PS_NO_UNROLLING)
endif()
if(POLSPHERE_OPENMP)
  find_package(OpenMP COMPONENTS C)
endif()
if(OpenMP_C_FOUND)
  separate_arguments(openmp_flags NATIVE_COMMAND "${OpenMP_C_FLAGS}")
  add_compile_options(${openmp_flags})
else()
  add_compile_options(-fopenmp-simd)
endif()

# The library is compiled once, for the shared library, the plugin and the tests. Each of them
# links polsphere_core and a BLAS.
add_library(polsphere_objects OBJECT ${sources})
target_link_libraries(polsphere_objects PRIVATE blas_for_library fft_headers)

add_library(polsphere_core INTERFACE)
target_include_directories(polsphere_core INTERFACE ${PROJECT_SOURCE_DIR}/include)
target_sources(polsphere_core INTERFACE $<TARGET_OBJECTS:polsphere_objects>)
target_link_libraries(polsphere_core INTERFACE m ${OpenMP_C_LIBRARIES})
if(POLSPHERE_HAVE_FFT)
  target_sources(polsphere_core INTERFACE $<TARGET_OBJECTS:kissfft_objects>)
  target_compile_definitions(polsphere_core INTERFACE POLSPHERE_HAVE_FFT)
  add_dependencies(polsphere_objects kissfft_objects)
endif()

foreach(isa IN LISTS instruction_sets)
  foreach(precision double single)
    set(variant polsphere_${isa}_${precision})
    add_library(${variant} OBJECT ${variant_sources})
    target_compile_options(${variant} PRIVATE ${flags_${isa}})
    target_compile_definitions(${variant} PRIVATE
      PS_ISA=${isa} PS_SIMD_HEADER="kernels/simd/${isa}.h"
      PS_PRECISION=${precision} PS_SINGLE=$<STREQUAL:${precision},single>)
    target_sources(polsphere_core INTERFACE $<TARGET_OBJECTS:${variant}>)
    add_dependencies(polsphere_objects ${variant})
  endforeach()
endforeach()

add_library(polsphere SHARED)
add_library(polsphere::polsphere ALIAS polsphere)
target_link_libraries(polsphere PRIVATE polsphere_core blas_for_library)
target_link_options(polsphere PRIVATE LINKER:--exclude-libs,ALL)
target_include_directories(polsphere INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# The file's own name starts with the ABI number too, so that an install never overwrites the file
# that an older SONAME points to.
set_target_properties(polsphere PROPERTIES
  VERSION ${abi_version}.${PROJECT_VERSION} SOVERSION ${abi_version})
