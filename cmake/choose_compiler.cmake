# g++ and clang both work. Where nobody has chosen, clang 19 is preferred: it compiles this project
# sooner, and the result runs faster.
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR
   AND NOT DEFINED CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  find_program(OFFSIDE_CLANG clang++-19)
  if(OFFSIDE_CLANG)
    set(CMAKE_CXX_COMPILER ${OFFSIDE_CLANG})
  endif()
endif()
