"""The windows of `bogiefem view`. They run in a child process, which VTK may crash."""
