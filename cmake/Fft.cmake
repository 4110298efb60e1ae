# Builds KISS FFT, in double precision, into the library. Sets POLSPHERE_HAVE_FFT and the target
# fft_headers. A build without it still has the long-range sum wherever the host lends a transform.

if(own_lammps)
  set(default none) # such a build downloads nothing
else()
  set(default fetch)
endif()
set(POLSPHERE_KISSFFT ${default} CACHE STRING
  "KISS FFT's source, as a folder or an archive; or fetch, or none")

set(kissfft_version 131.1.0)
set(kissfft_url https://github.com/mborgerding/kissfft/archive/refs/tags/${kissfft_version}.tar.gz)
set(kissfft_sha256 76c1aac87ddb7258f34b08a13f0eebf9e53afa299857568346aa5c82bcafaf1a)
set(kissfft_folder ${PROJECT_BINARY_DIR}/kissfft)

# Where there is apt, its mirrors hold the same archive, and are the likelier to be within reach.
function(list_kissfft_urls result)
  execute_process(COMMAND apt-get --print-uris update OUTPUT_VARIABLE lists ERROR_QUIET)
  string(REGEX MATCHALL "https?://[^' ]+/(debian|ubuntu)/dists/" urls "${lists}")
  list(REMOVE_DUPLICATES urls)
  list(TRANSFORM urls REPLACE "debian/dists/$" "debian/pool/main/")
  list(TRANSFORM urls REPLACE "ubuntu/dists/$" "ubuntu/pool/universe/")
  list(TRANSFORM urls APPEND k/kissfft/kissfft_${kissfft_version}.orig.tar.gz)
  set(${result} ${urls} ${kissfft_url} PARENT_SCOPE)
endfunction()

# Leaves no file if no download has the right checksum.
function(download_kissfft archive)
  list_kissfft_urls(urls)
  foreach(url IN LISTS urls)
    file(DOWNLOAD ${url} ${archive}.part STATUS ignored TIMEOUT 30 TLS_VERIFY ON)
    file(SHA256 ${archive}.part found)
    if(found STREQUAL kissfft_sha256)
      file(RENAME ${archive}.part ${archive})
      return()
    endif()
  endforeach()
endfunction()

# Sets `result` to the folder of the source, or to nothing.
function(find_kissfft result)
  set(source ${POLSPHERE_KISSFFT})
  if(source STREQUAL none)
    return()
  elseif(source STREQUAL fetch)
    set(source ${kissfft_folder}/${kissfft_sha256}.tar.gz)
    if(NOT EXISTS ${source})
      download_kissfft(${source})
    endif()
    if(NOT EXISTS ${source})
      message(WARNING "KISS FFT could not be fetched, so longrange will work in LAMMPS alone. To "
        "have it in C and Python too, give ${kissfft_url} as -DPOLSPHERE_KISSFFT=<file>.")
      return()
    endif()
  endif()
  if(EXISTS ${source} AND NOT IS_DIRECTORY ${source})
    file(SHA256 ${source} name)
    if(NOT EXISTS ${kissfft_folder}/${name})
      file(ARCHIVE_EXTRACT INPUT ${source} DESTINATION ${kissfft_folder}/${name})
    endif()
    file(GLOB source ${kissfft_folder}/${name}/*)
  endif()
  if(NOT EXISTS ${source}/kiss_fftr.c)
    message(FATAL_ERROR "POLSPHERE_KISSFFT is '${POLSPHERE_KISSFFT}'; it must be fetch, none, or "
      "the folder or archive of KISS FFT's source, version 131 or later.")
  endif()
  set(${result} ${source} PARENT_SCOPE)
endfunction()

add_library(fft_headers INTERFACE)
find_kissfft(kissfft_source)
if(NOT kissfft_source)
  message(STATUS "FFT: only the host's")
  return()
endif()
message(STATUS "FFT: ${kissfft_source}")
set(POLSPHERE_HAVE_FFT TRUE)
target_include_directories(fft_headers SYSTEM INTERFACE ${kissfft_source})
target_compile_definitions(fft_headers INTERFACE POLSPHERE_HAVE_FFT kiss_fft_scalar=double)

add_library(kissfft_objects OBJECT ${kissfft_source}/kiss_fft.c ${kissfft_source}/kiss_fftr.c)
target_link_libraries(kissfft_objects PRIVATE fft_headers)
target_compile_definitions(kissfft_objects PRIVATE NDEBUG) # or it would print
target_compile_options(kissfft_objects PRIVATE -w -O3)
