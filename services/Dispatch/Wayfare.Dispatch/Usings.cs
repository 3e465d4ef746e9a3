// The engine and the contracts both have an Order, a Vehicle and a Fleet. Plain names are the engine's.
global using Api = Wayfare.Contracts;
