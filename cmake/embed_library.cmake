# Compiles the library's Python modules, and links the result into offside_stdlib.
set(library_folder ${PROJECT_SOURCE_DIR}/src/stdlib/python)
set(library_image ${PROJECT_BINARY_DIR}/library.image)
file(GLOB_RECURSE library_modules CONFIGURE_DEPENDS ${library_folder}/*.py)

add_executable(offside-embed ${PROJECT_SOURCE_DIR}/src/stdlib/embed_main.cpp)
target_compile_options(offside-embed PRIVATE ${OFFSIDE_WARNINGS})
target_link_libraries(offside-embed PRIVATE offside_compiler)

add_custom_command(OUTPUT ${library_image}
  COMMAND offside-embed ${library_image} ${library_folder} ${library_modules}
  DEPENDS offside-embed ${library_modules}
  COMMENT "Compiling the library's Python modules")
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/stdlib/library_image.cpp PROPERTIES
  OBJECT_DEPENDS ${library_image}
  COMPILE_DEFINITIONS OFFSIDE_LIBRARY_IMAGE="${library_image}")
