# Without this back end, the interpreter runs everything.
if(OFFSIDE_JIT AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  find_library(OFFSIDE_ASMJIT NAMES libasmjit.a asmjit)
  if(NOT OFFSIDE_ASMJIT)
    message(WARNING "asmjit was not found, so there will be no JIT; on Debian, install libasmjit-dev")
    return()
  endif()
  file(GLOB back_end CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/runtime/jit/x64/*.cpp)
  target_sources(offside_runtime PRIVATE ${back_end})
  target_link_libraries(offside_runtime PUBLIC ${OFFSIDE_ASMJIT})
  set_source_files_properties(${back_end} ${PROJECT_SOURCE_DIR}/src/runtime/jit/machine_code.cpp
    PROPERTIES COMPILE_DEFINITIONS "OFFSIDE_JIT;ASMJIT_STATIC")
endif()
