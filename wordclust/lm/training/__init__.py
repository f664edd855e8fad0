"""From text to a fitted mixture."""
