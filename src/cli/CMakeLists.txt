offside_layer(cli offside_notebook offside_dialects offside_edit Threads::Threads)

add_executable(offside main.cpp)
target_compile_options(offside PRIVATE ${OFFSIDE_WARNINGS})
target_link_libraries(offside PRIVATE offside_cli)
if(OFFSIDE_STATIC)
  target_link_options(offside PRIVATE -static)
endif()
