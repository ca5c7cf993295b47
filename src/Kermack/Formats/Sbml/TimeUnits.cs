using static Kermack.Formats.Sbml.SbmlDocument;

namespace Kermack.Formats.Sbml;

/// <summary>The units of time that have a name. SBML never converts units, so this one only labels results.</summary>
internal static class TimeUnits
{
    private static readonly (string Name, double Seconds)[] Named =
    [
        ("minute", 60),
        ("hour", 3600),
        ("day", 86_400),
        ("week", 7 * 86_400),
        ("year", 365.25 * 86_400),
    ];

    public static double? SecondsIn(string? unit) =>
        Array.Find(Named, each => each.Name == unit) is { Name: not null } found ? found.Seconds : null;

    /// <summary>Null for seconds too: that is the default, which files in other units often leave in place.</summary>
    public static string? Read(SbmlDocument document)
    {
        string? id = document.Level == 2 ? "time" : Text(document.Model, "timeUnits");
        var definition = document
            .Items(document.Model, "listOfUnitDefinitions", "unitDefinition")
            .FirstOrDefault(each => Text(each, "id") == id);
        if (
            definition is null
            || document.Items(definition, "listOfUnits", "unit").ToList() is not [var unit]
            || Text(unit, "kind") != "second"
            || document.Number(unit, "exponent") is not (null or 1)
        )
        {
            return null;
        }

        double seconds = (document.Number(unit, "multiplier") ?? 1) * Math.Pow(10, document.Number(unit, "scale") ?? 0);
        return Array.Find(Named, each => Math.Abs(seconds / each.Seconds - 1) < 1e-3).Name;
    }
}
