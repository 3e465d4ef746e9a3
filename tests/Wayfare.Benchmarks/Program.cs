using System.CommandLine;
using System.Globalization;
using System.Reflection;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// A benchmark is a class with a static Command property, so adding one touches no other file.
var root = new RootCommand("Wayfare's benchmarks. The docs give each one's method and current figures.");
var benchmarks = Assembly
    .GetExecutingAssembly()
    .GetTypes()
    .Select(type => type.GetProperty("Command", BindingFlags.Public | BindingFlags.Static)?.GetValue(null))
    .OfType<Command>();
foreach (var benchmark in benchmarks.OrderBy(command => command.Name, StringComparer.Ordinal))
    root.Add(benchmark);
return await root.Parse(args).InvokeAsync();
