using System.Globalization;
using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Language.Groups;
using Kermack.Models;

namespace Kermack.Simulation.Ensembles;

/// <summary>Reads the numbers, lists and ranges that options are written in.</summary>
internal static class ValueText
{
    public static double Number(CompartmentModel model, string text, string flag) =>
        model.AtCurrentValues(ModelReader.ReadFormula(model, text, flag)).Evaluate() is var value && double.IsFinite(value)
            ? value
            : throw new InputException($"{flag} takes a number, or arithmetic on numbers and parameters, not {text}.");

    /// <summary>A whole number from 1 on, which may be written as 1e6.</summary>
    public static long Count(string text, string flag, long most = Design.MostRuns) =>
        TryCount(text) is { } count && count <= most
            ? count
            : throw new InputException($"{flag} takes a whole number from 1 to {most:n0}, not {text}.");

    /// <summary>A list's items. A comma inside brackets, as in max(a, b) or C[1,2], does not end one.</summary>
    public static List<string> Items(string? list)
    {
        var (items, depth, start) = (new List<string>(), 0, 0);
        foreach (var (place, letter) in $"{list},".Index())
        {
            depth += letter switch
            {
                '(' or '[' => 1,
                ')' or ']' => -1,
                _ => 0,
            };
            if ((letter == ',' && depth == 0) || place == list?.Length)
            {
                items.Add(list?[start..place].Trim() ?? "");
                start = place + 1;
            }
        }

        return string.IsNullOrWhiteSpace(list) ? [] : items;
    }

    /// <summary>A list of formulas, in which one with a free index stands for one a label.</summary>
    public static List<(string Text, Expr Formula)> Formulas(CompartmentModel model, string? list, string flag)
    {
        string[] texts = [.. Items(list).SelectMany(item => IndexedText.ForEachLabel(model, item))];
        return [.. texts.Zip(ModelReader.ReadFormulas(model, texts, flag))];
    }

    /// <summary>NAME=A,B,... or NAME=A..B, which may go on with :N and with :log. The name is not looked up.</summary>
    public static Variation Variation(CompartmentModel model, string text, string flag)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, [_, ..] values])
        {
            throw new InputException($"{flag} takes the form beta=0.2,0.3,0.5 or beta=0.2..0.5:4, not {text}.");
        }

        string[] parts = values.Split(':', StringSplitOptions.TrimEntries);
        if (parts is [var list] && !list.Contains("..", StringComparison.Ordinal))
        {
            double[] items = [.. Items(list).Select(item => Number(model, item, flag))];
            return new Variation(new Symbol(name), items, items.Length) { IsList = true };
        }

        bool isLogarithmic = parts is [_, .., "log"];
        string[] counts = parts[1..(isLogarithmic ? ^1 : ^0)];
        long? count = counts is [var written] ? TryCount(written) : null;
        if (parts[0].Split("..") is not [[_, ..] first, [_, ..] last] || (counts.Length > 0 && count is null or 1))
        {
            throw new InputException(
                $"{flag} takes a list such as 0.2,0.3, or two ends and a count such as 0.2..0.5:4, not {values}. "
                    + $"A count is from 2 to {Design.MostRuns:n0}."
            );
        }

        double[] ends = [Number(model, first, flag), Number(model, last, flag)];
        return isLogarithmic && ends.Min() <= 0
            ? throw new InputException($"Both ends of a logarithmic range must be above 0, unlike those of {text}.")
            : new Variation(new Symbol(name), ends, count) { IsLogarithmic = isLogarithmic };
    }

    /// <summary>Refuses a name that cannot be varied, and values that it cannot take.</summary>
    public static Variation Settable(CompartmentModel model, Variation variation)
    {
        var name = ModelReader.ReadFormula(model, variation.Name.Name, "--vary") as Symbol;
        Quantity? owner = model.States.FirstOrDefault(state => state.InitialSymbol == name);
        owner ??= model.Parameters.FirstOrDefault(parameter => parameter.Symbol == name);
        double least = variation.Given.Min();
        if (owner is null || (least < 0 && owner is Parameter { IsReal: false } or State { IsReal: false }))
        {
            // A setting has the same rules, and explains them.
            ModelEdits.Set(model, [string.Create(CultureInfo.InvariantCulture, $"{variation.Name}={least:r}")], "--vary");
            throw new InputException($"--vary takes a parameter or an initial value, not {variation.Name}.");
        }

        return variation with
        {
            Name = name!,
        };
    }

    private static long? TryCount(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double count)
        && double.IsInteger(count)
        && count is >= 1 and <= Design.MostRuns
            ? (long)count
            : null;
}
