"""The equations of state: one short file for each model or shared term."""
