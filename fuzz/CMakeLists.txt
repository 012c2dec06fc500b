# Each fuzz_NAME.c is a libFuzzer harness with its seeds in corpus/NAME. Without NDT_FUZZ it gets
# the main() of replay.c. Either way a test runs it on its seeds.
file(GLOB harnesses CONFIGURE_DEPENDS fuzz_*.c)
file(GLOB shared_sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM shared_sources ${harnesses} ${CMAKE_CURRENT_SOURCE_DIR}/replay.c)

foreach(source ${harnesses})
  get_filename_component(name ${source} NAME_WE)
  string(REPLACE "fuzz_" "" corpus ${name})
  add_executable(${name} ${source} ${shared_sources})
  target_link_libraries(${name} PRIVATE test_support)
  if(NDT_FUZZ)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(${name} PRIVATE replay.c)
  endif()
  file(GLOB seeds CONFIGURE_DEPENDS corpus/${corpus}/*)
  add_test(NAME ${name} COMMAND ${name} ${seeds})
endforeach()
