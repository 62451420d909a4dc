cradle_folder(workflows)
