"""These modules do those jobs of the commands that join layers and have no public function."""
