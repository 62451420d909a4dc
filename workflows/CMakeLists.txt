cradle_folder(workflows NUMERICAL)
