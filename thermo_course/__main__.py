"""``python -m thermo_course`` is the thermo-course command."""

from .cli import main

raise SystemExit(main())
