from translit_er.cli import main

main()
