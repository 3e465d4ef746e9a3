using System.CommandLine;
using Wayfare.Input;

namespace Wayfare.Cli.CommandLine;

/// <summary>Runs a command and turns its end into 0 (done), 2 (bad input) or 1 (anything else).</summary>
internal static class ExitStatus
{
    public const int Failed = 1;
    public const int BadInput = 2;

    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        var arguments = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (arguments.Errors.Count > 0)
        {
            var path = string.Join(
                ' ',
                args.TakeWhile(word => word != arguments.CommandResult.Command.Name)
                    .Append(arguments.CommandResult.Command.Name)
            );
            var command = arguments.CommandResult.Command == root ? "wayfare" : $"wayfare {path}";
            return await ReportAsync(
                $"{string.Join(' ', arguments.Errors.Select(error => error.Message))} See \"{command} --help\".",
                BadInput
            );
        }

        // In a list of commands each gets its first paragraph; its own help has the rest.
        foreach (var listed in arguments.CommandResult.Command.Subcommands)
            listed.Description = listed.Description?.Split("\n\n")[0];
        try
        {
            return await arguments.InvokeAsync(
                new InvocationConfiguration
                {
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TimeSpan.FromSeconds(60),
                }
            );
        }
        catch (Exception error)
            when (error
                    is BadInputException
                        or FileNotFoundException
                        or DirectoryNotFoundException
                        or UnauthorizedAccessException
            )
        {
            return await ReportAsync(error.Message, BadInput);
        }
        catch (OperationCanceledException)
        {
            return await ReportAsync("Stopped.", Failed);
        }
        catch (OutOfMemoryException)
        {
            return await ReportAsync(
                "There is not enough memory for this input. Give the process more, or split the input.",
                Failed
            );
        }
        catch (Exception error)
        {
            var wantsTrace = Environment.GetEnvironmentVariable("WAYFARE_DEBUG") is not null;
            return await ReportAsync(wantsTrace ? error.ToString() : error.Message, Failed);
        }
    }

    private static async Task<int> ReportAsync(string message, int status)
    {
        await Console.Error.WriteLineAsync(message);
        return status;
    }
}
