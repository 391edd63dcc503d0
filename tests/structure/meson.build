test('structure', test_python, args: files('rules.py'), env: python_environment)
