// The least that a .NET program can cost, which `bashsem -c true` is measured against.
return;
