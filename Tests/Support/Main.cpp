int runCatch (int count, char** words);

int main (int count, char** words)
{
    return runCatch (count, words);
}
