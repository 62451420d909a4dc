cradle_folder(machines)
