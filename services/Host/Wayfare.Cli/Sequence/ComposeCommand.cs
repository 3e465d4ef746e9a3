using System.CommandLine;
using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using Wayfare.Cli.CommandLine;
using Wayfare.Input;
using Wayfare.Sequencing;

namespace Wayfare.Cli.Sequence;

internal static class ComposeCommand
{
    private const int MostStepsShown = 50;

    private static readonly Argument<string> File = new("functions")
    {
        Description =
            "A table with the columns a, b for ax + b; also c for max(ax + b, c), or cap for min(ax + b, cap).",
    };
    private static readonly Option<string> Start = new("--start")
    {
        Description = "The value that the first function is applied to.",
        Required = true,
    };
    private static readonly Option<Mode> ModeOption = OptionRules.OneOf<Mode>(
        "--mode",
        "Apply all functions, any of them, exactly k, or at most k."
    );
    private static readonly Option<int?> Count = OptionRules.Between(
        "--k",
        0,
        int.MaxValue,
        "How many functions. With partial, the most."
    );
    private static readonly Option<bool> Minimize = new("--minimize")
    {
        Description = "Seek the least result, not the greatest.",
    };

    private enum Mode
    {
        Total,
        Partial,
        Exactly,
        AtMost,
    }

    public static Command Create()
    {
        var command = new Command(
            "compose",
            """
            Find the order in which to apply functions ax + b for the greatest or least result.
            Example: wayfare sequence compose infra/sample/sequence/vouchers.csv --start 120 --mode at-most --k 2 --minimize
            """
        )
        {
            File,
            Start,
            ModeOption,
            Count,
            Minimize,
        };
        command.SetAction(Run);
        return command;
    }

    private static void Run(ParseResult arguments)
    {
        var file = InputFile.At(arguments.GetRequiredValue(File));
        var mode = arguments.GetValue(ModeOption);
        var count = arguments.GetValue(Count);
        if (
            !Rational.TryParse(arguments.GetRequiredValue(Start), provider: null, out var start)
            || !double.IsFinite((double)start)
        )
            throw new BadInputException(
                "--start",
                $"{Quoted.Text(arguments.GetRequiredValue(Start))} is not a number such as 12.5 or 1/3."
            );
        if (count is null ? mode is Mode.Exactly or Mode.AtMost : mode == Mode.Total)
            throw new BadInputException(
                "--k",
                count is null
                    ? $"The mode {OptionRules.Word(mode)} needs it."
                    : "The mode total applies every function. Use exactly or at-most."
            );

        var functions = FunctionFile.Read(file);
        if (mode == Mode.Exactly && count > functions.Rounded.Count)
            throw new BadInputException(
                "--k",
                $"It is {count}, and {file.Name} has only {functions.Rounded.Count} functions."
            );
        try
        {
            if (functions.Exact is { } exact && IsQuickWithFractions(exact, count))
                Solve(arguments, exact, start, value => value.ToDecimalString(12));
            else
                Solve(arguments, functions.Rounded, (double)start, value =>
                    value.ToString("G12", CultureInfo.InvariantCulture)
                );
        }
        catch (TooHardException error)
        {
            throw new BadInputException(file.Name, error.Message);
        }
    }

    // Fractions grow with every step, so they are kept to the sizes that take about a second.
    private static bool IsQuickWithFractions(List<LinearFunction<Rational>> functions, int? count) =>
        functions.Count <= 12
        || (
            functions.TrueForAll(function => function is { Floor: null, Cap: null } && function.Slope >= 0)
            && (count is null || functions.Count <= 50)
        );

    private static void Solve<T>(
        ParseResult arguments,
        List<LinearFunction<T>> functions,
        T start,
        Func<T, string> shown
    )
        where T : struct, INumber<T>
    {
        var goal = arguments.GetValue(Minimize) ? Goal.Minimize : Goal.Maximize;
        var best = (arguments.GetValue(ModeOption), arguments.GetValue(Count)) switch
        {
            (Mode.Total, _) => CompositionOrder.Total(functions, start, goal),
            (Mode.Exactly, { } count) => CompositionOrder.Exactly(functions, start, count, goal),
            (_, { } most) => CompositionOrder.AtMost(functions, start, most, goal),
            _ => CompositionOrder.Partial(functions, start, goal),
        };
        Output.Print(
            arguments,
            new
            {
                value = JsonNode.Parse(best.ValueText),
                order = best.Order,
                isExact = best.Value is Rational,
            },
            output =>
            {
                var value = start;
                output.WriteLine($"{"start", -12}{shown(value)}");
                foreach (var row in best.Order.Take(MostStepsShown))
                {
                    value = functions[row].Apply(value);
                    output.WriteLine($"{$"row {row}", -12}{shown(value)}");
                }
                if (best.Order.Count > MostStepsShown)
                    output.WriteLine(
                        $"… and {best.Order.Count - MostStepsShown:N0} more steps; --json lists them all."
                    );
                var extreme = goal == Goal.Minimize ? "least" : "greatest";
                output.WriteLine(
                    $"The {extreme} result is {best.ValueText}, from {best.Order.Count:N0} of {functions.Count:N0} functions."
                );
            }
        );
    }
}
