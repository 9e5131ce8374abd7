# Read by `find_package(offside)`. It defines the target offside::offside.
include(CMakeFindDependencyMacro)
find_dependency(tl-expected)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/offside-targets.cmake)
