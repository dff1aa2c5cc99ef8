"""Areas, their boundaries and their neighbours."""
