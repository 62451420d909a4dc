cradle_folder(blanks USES core)
