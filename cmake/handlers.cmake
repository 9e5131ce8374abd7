# The VM's handlers end in tail calls, which GCC makes only when it is optimising.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  file(GLOB handlers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/runtime/vm/*_handlers.cpp)
  set_source_files_properties(${handlers} PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=all")
endif()
