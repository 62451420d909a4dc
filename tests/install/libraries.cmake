add_dependencies(${target} manual)
