using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Wayfare.Hosting;

// EF Core's tool takes the model from this host's services, and never runs the host.
var assembly = Assembly.Load(Path.GetFileNameWithoutExtension(Environment.GetEnvironmentVariable("ModelProject"))!);
var model = assembly.GetTypes().Single(type => type.Name == $"{args[0]}Db");
var options = (DbContextOptionsBuilder)
    typeof(Databases).GetMethod(nameof(Databases.Options))!.MakeGenericMethod(model).Invoke(null, [null, null])!;
var host = Host.CreateApplicationBuilder();
host.Services.AddSingleton(options.Options);
host.Services.AddSingleton(model, _ => Activator.CreateInstance(model, options.Options)!);
host.Build();
