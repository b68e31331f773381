collect_ignore = ["class_v1"]  # its notebooks are data, not for nbval to run
