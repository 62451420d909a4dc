cradle_folder(machines USES blanks)
