from debtdesk.cli import main

main()
