namespace Kermack.Explorer.Sessions;

/// <summary>Keeps the results that were used last. Work that fails or is interrupted leaves nothing behind.</summary>
internal sealed class Recent<T>(int most)
    where T : class
{
    private readonly OrderedDictionary<string, T> kept = [];

    public T Get(string key, Func<T> make)
    {
        T? found;
        lock (kept)
        {
            kept.TryGetValue(key, out found);
        }

        found ??= make();
        lock (kept)
        {
            kept.Remove(key);
            kept.Insert(0, key, found);
            if (kept.Count > most)
            {
                kept.RemoveAt(most);
            }
        }

        return found;
    }
}
