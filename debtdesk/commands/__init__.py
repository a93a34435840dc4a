"""The commands, a few to a module. They parse, call `Desk`, and print."""
