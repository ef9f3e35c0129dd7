from carpa_theory.cli import main

raise SystemExit(main())
