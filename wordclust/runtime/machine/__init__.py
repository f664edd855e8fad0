"""What the machine allows: its memory and address space, and the settings of the process."""
