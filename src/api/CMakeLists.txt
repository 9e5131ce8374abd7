# The library that a host links to. It sees the public header, and nothing of the layers beneath.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(offside_api STATIC ${sources})
add_library(offside::offside ALIAS offside_api)
set_target_properties(offside_api PROPERTIES OUTPUT_NAME offside EXPORT_NAME offside)
target_include_directories(offside_api PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(offside_api PUBLIC cxx_std_20)
target_compile_options(offside_api PRIVATE ${OFFSIDE_WARNINGS})
target_link_libraries(offside_api PUBLIC tl::expected PRIVATE offside_stdlib Threads::Threads)
