cradle_folder(machines NUMERICAL)
