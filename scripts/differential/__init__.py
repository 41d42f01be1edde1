"""Holds the `oriel` program to the site generators that it stands in for."""
