# Makes the program NAME-fuzzer from NAME_fuzzer.cpp and the one layer that it exercises.
function(offside_fuzzer name layer)
  add_executable(${name}-fuzzer ${name}_fuzzer.cpp)
  target_include_directories(${name}-fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_options(${name}-fuzzer PRIVATE ${OFFSIDE_WARNINGS})
  target_link_libraries(${name}-fuzzer PRIVATE ${layer})
  target_link_options(${name}-fuzzer PRIVATE -fsanitize=fuzzer)
endfunction()

offside_fuzzer(syntax offside_compiler)
