"""The script of both of the application's programs."""

from scaletor_live.application.entry import main

if __name__ == "__main__":
    main()
