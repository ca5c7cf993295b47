using Kermack.Algebra.Expressions;
using Kermack.Language.Syntax;

namespace Kermack.Formats.Drafts;

/// <summary>Hands out names that are distinct, and that the model language can spell.</summary>
internal sealed class NameTable
{
    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> clashes = [];

    public static bool IsReserved(string name) =>
        name is "t" or "pi" or "and" or "or" or "not" or "sum" or "table" || BuiltIns.Contains(name);

    /// <summary>Keeps a name of the file's own from being given to anything else. False if it is in use.</summary>
    public bool Reserve(string name) => taken.Add(name);

    public bool IsTaken(string name) => taken.Contains(name) || IsReserved(name);

    /// <summary>The symbol for a name that has been reserved: itself, unless the language has its own use for it.</summary>
    public Symbol Own(string name) => IsReserved(name) ? Fresh(name) : new Symbol(name);

    public Symbol Fresh(string wanted)
    {
        string name = wanted;
        while (IsReserved(name) || !taken.Add(name))
        {
            name = $"{wanted}_{clashes[wanted] = clashes.GetValueOrDefault(wanted) + 1}";
        }

        return new Symbol(name);
    }
}
