"""What a program means: polynomials, the program MDP, automata and their product."""
