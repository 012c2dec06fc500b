find_library(CMOCKA_LIBRARY cmocka REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC ndtopo ndtopo_private ${CMOCKA_LIBRARY})

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.c)
foreach(source ${unit_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

file(GLOB command_tests CONFIGURE_DEPENDS cli/*.test ${PROJECT_SOURCE_DIR}/docs/tutorial.md)
foreach(script ${command_tests})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME cli_${name}
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/cli/transcript.sh $<TARGET_FILE:ndtopo_command>
                   ${script})
endforeach()

file(GLOB example_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/examples/*.c)
foreach(source ${example_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE ndtopo)
  add_test(NAME example_${name} COMMAND example_${name}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

# Benchmarks are built so that they cannot rot, and run by hand: no test depends on time.
file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.c)
foreach(source ${bench_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
endforeach()
