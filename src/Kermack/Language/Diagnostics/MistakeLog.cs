namespace Kermack.Language.Diagnostics;

/// <summary>Gathers what the passes find, so that all of a text's mistakes are reported in one go.</summary>
internal sealed class MistakeLog(SourceText source)
{
    private readonly List<Diagnostic> errors = [];
    private readonly List<Diagnostic> warnings = [];
    private readonly HashSet<(int Start, Mistake? Warning)> blamed = [];

    public SourceText Source => source;

    public IReadOnlyList<Diagnostic> Warnings => InOrder(warnings);

    public int ErrorCount => errors.Count;

    public bool HasErrorAt(Place place) => blamed.Contains((place.Start, null));

    public void Add(Mistake mistake, Place place, string message, string fix)
    {
        var list = mistake.IsWarning ? warnings : errors;
        if (list.Count == Limits.Mistakes && !mistake.IsWarning)
        {
            throw new ModelException(InOrder(errors), $"Reading stopped after {Limits.Mistakes} mistakes.");
        }

        // A second error at one place only echoes the first, as does the same warning for another label.
        if (list.Count < Limits.Mistakes && blamed.Add((place.Start, mistake.IsWarning ? mistake : null)))
        {
            list.Add(
                new Diagnostic
                {
                    Code = mistake.Code,
                    IsWarning = mistake.IsWarning,
                    Source = source.Name,
                    Line = source.LineOf(place.Start),
                    Column = source.ColumnOf(place.Start),
                    Length = place.End - place.Start,
                    Message = message,
                    Fix = fix,
                    Excerpt = source.Excerpt(place),
                }
            );
        }
    }

    /// <summary>Records an error, and gives the exception that ends all reading.</summary>
    public ModelException Fatal(Mistake mistake, Place place, string message, string fix)
    {
        Add(mistake, place, message, fix);
        return new ModelException(InOrder(errors));
    }

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
        {
            throw new ModelException(InOrder(errors));
        }
    }

    private static Diagnostic[] InOrder(List<Diagnostic> list) => [.. list.OrderBy(found => (found.Line, found.Column))];
}
