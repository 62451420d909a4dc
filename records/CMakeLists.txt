cradle_folder(records)
