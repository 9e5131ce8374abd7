cmake_minimum_required(VERSION 3.22)
project(embedding LANGUAGES CXX)

set(OFFSIDE_URL "" CACHE STRING "A git URL to build offside from, in place of an installed copy")
if(OFFSIDE_URL)
  include(FetchContent)
  FetchContent_Declare(offside GIT_REPOSITORY ${OFFSIDE_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(offside)
else()
  find_package(offside REQUIRED)
endif()

add_executable(embedding main.cpp)
target_link_libraries(embedding PRIVATE offside::offside)
