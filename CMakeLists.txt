cmake_minimum_required(VERSION 3.18)
project(ndtopo VERSION 0.1.0 LANGUAGES C)

option(NDT_TESTS "Build the tests and benchmarks" OFF)
option(NDT_STRICT "Treat warnings as errors" OFF)
option(NDT_FUZZ "Link the harnesses in fuzz/ with libFuzzer (needs clang)" OFF)
set(NDT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The error bounds of the filtered predicates assume that every operation is rounded by itself.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wvla -Wformat=2 -Wundef
                    -Wcast-qual -Wstrict-prototypes -Wmissing-prototypes)
add_compile_definitions(_DEFAULT_SOURCE)
if(NDT_STRICT)
  add_compile_options(-Werror)
endif()
if(NDT_SANITIZE)
  add_compile_options(-fsanitize=${NDT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${NDT_SANITIZE})
endif()
if(NDT_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibXml2 REQUIRED) # for its headers: it is loaded when a file needs it
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(MPFR_LIBRARY mpfr REQUIRED)
find_path(GMP_INCLUDE_DIR gmp.h REQUIRED)
find_path(MPFR_INCLUDE_DIR mpfr.h REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c formats/*.c)
file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.c)
list(REMOVE_ITEM library_sources ${command_sources})

# What code needs in order to include the library's private headers.
add_library(ndtopo_private INTERFACE)
target_include_directories(ndtopo_private INTERFACE src .)
target_include_directories(ndtopo_private SYSTEM INTERFACE ${GMP_INCLUDE_DIR} ${MPFR_INCLUDE_DIR})

add_library(ndtopo STATIC ${library_sources})
target_include_directories(ndtopo PUBLIC include)
target_include_directories(ndtopo SYSTEM PRIVATE ${LIBXML2_INCLUDE_DIRS})
target_compile_definitions(ndtopo PRIVATE NDT_VERSION="${PROJECT_VERSION}")
target_link_libraries(ndtopo PRIVATE ndtopo_private ${MPFR_LIBRARY} ${GMP_LIBRARY} ZLIB::ZLIB
                                     Threads::Threads ${CMAKE_DL_LIBS} m)

add_executable(ndtopo_command ${command_sources})
set_target_properties(ndtopo_command PROPERTIES OUTPUT_NAME ndtopo)
target_link_libraries(ndtopo_command PRIVATE ndtopo)

if(NDT_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(fuzz)
endif()
