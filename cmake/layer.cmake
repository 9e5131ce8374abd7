# Makes the library offside_NAME from every C++ file under src/NAME.
function(offside_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "main\\.cpp$|/jit/x64/")
  add_library(offside_${name} STATIC ${sources})
  target_include_directories(offside_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
  target_compile_options(offside_${name} PRIVATE ${OFFSIDE_WARNINGS})
  target_link_libraries(offside_${name} PUBLIC ${ARGN})
endfunction()
