from bogiefem.cli.main import main

main()
