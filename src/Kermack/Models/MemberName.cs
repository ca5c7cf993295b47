namespace Kermack.Models;

/// <summary>The spelling of one member of a family: <c>S[child]</c>, <c>C[1,2]</c>.</summary>
internal static class MemberName
{
    public static string Of(string family, IEnumerable<string> labels) => $"{family}[{string.Join(',', labels)}]";

    /// <summary>Null for a name with no subscripts.</summary>
    public static string? FamilyOf(string name) =>
        name.EndsWith(']') && name.IndexOf('[') is > 0 and int open ? name[..open] : null;

    public static string[] LabelsOf(string name) => FamilyOf(name) is { } family ? name[(family.Length + 1)..^1].Split(',') : [];
}
