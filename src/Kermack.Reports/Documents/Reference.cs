namespace Kermack.Reports.Documents;

/// <summary>A published source of a method. In a phrase it is a citation, and a report lists those that it cites.</summary>
/// <param name="Cited">The authors as a citation names them.</param>
/// <param name="Year">When it appeared.</param>
/// <param name="Authors">The authors in full.</param>
/// <param name="Title">Its title.</param>
/// <param name="Source">The journal, volume and pages, or the publisher.</param>
internal sealed record Reference(string Cited, int Year, string Authors, string Title, string Source) : Inline
{
    public string Citation => $"{Cited}, {Year}";

    public string Entry => $"{Authors} ({Year}). {Title}. {Source}.";
}

/// <summary>Points a reader to the working, at the start of a sentence. On a terminal that takes an option.</summary>
internal sealed record TheWorking : Inline;
