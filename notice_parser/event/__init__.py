"""From statements to the event: each field is what its statements agree on."""
