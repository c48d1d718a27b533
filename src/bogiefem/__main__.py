from bogiefem.pipeline.cli import main

main()
