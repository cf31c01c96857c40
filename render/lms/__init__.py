"""An exam's variants as question banks for Moodle and Canvas."""
