"""What the user is told: errors, notices, the checks of arguments, and progress bars."""
