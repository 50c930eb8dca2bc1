foreach(example search keywords)
  add_executable(${example} ${example}.c)
  target_link_libraries(${example} PRIVATE hayrake-reader hayrake::hayrake)
endforeach()
