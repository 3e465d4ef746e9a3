using System.CommandLine;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Wayfare.Input;

namespace Wayfare.Cli.CommandLine;

/// <summary>Options whose mistakes get a sentence that names the allowed values.</summary>
internal static class OptionRules
{
    /// <summary>An enum's member as the command line spells it: <c>work-function</c>.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>An option that takes one of an enum's members. The first is the default.</summary>
    public static Option<T> OneOf<T>(string name, string description, bool isRequired = false)
        where T : struct, Enum =>
        new(name)
        {
            Description = isRequired ? description : $"{description} The default is {Word(default(T))}.",
            HelpName = string.Join('|', Enum.GetValues<T>().Select(Word)),
            Required = isRequired,
            CustomParser = result =>
            {
                var word = result.Tokens[0].Value;
                if (!Enum.GetValues<T>().Any(value => Word(value).Equals(word, StringComparison.OrdinalIgnoreCase)))
                    result.AddError($"{name} must be one of {string.Join(", ", Enum.GetValues<T>().Select(Word))}.");
                return Enum.GetValues<T>()
                    .FirstOrDefault(value => Word(value).Equals(word, StringComparison.OrdinalIgnoreCase));
            },
        };

    /// <summary>An option that takes a number within bounds, and is null when left out.</summary>
    public static Option<T?> Between<T>(string name, T least, T most, string description, bool isRequired = false)
        where T : struct, INumber<T> =>
        new(name)
        {
            Description = description,
            Required = isRequired,
            CustomParser = result =>
            {
                if (
                    !T.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    || !(value >= least && value <= most)
                )
                    result.AddError(
                        string.Create(
                            CultureInfo.InvariantCulture,
                            $"{name} must be a {(typeof(T) == typeof(int) ? "whole " : "")}number from {least} to {most}."
                        )
                    );
                return value;
            },
        };

    public static DateOrder? DateOrderOf(bool dayFirst, bool monthFirst)
    {
        if (dayFirst)
            return DateOrder.DayFirst;

        return monthFirst ? DateOrder.MonthFirst : null;
    }
}
