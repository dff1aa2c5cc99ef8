"""From person records to rotation-group units and direct estimates."""
